"""The command line: it gathers the commands, and turns every failure into one line and an exit status."""

import gc
import sys
from collections.abc import Sequence
from importlib import import_module

import typer

from synthesis.errors import InputError, SolverError

COMMANDS = (
    "reproduce",
    "verify",
    "show",
    "figures",
    "check",
    "enclose",
    "replay",
    "solve",
    "design",
    "conjecture",
    "sweep",
)
BAD_INPUT, UNDECIDED, INTERRUPTED = 2, 3, 130


def _application(arguments: Sequence[str]) -> typer.Typer:
    """Each module of `flexslew.commands` holds a function, or a group of commands, of its own name."""
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)

    @app.callback()
    def flexslew() -> None:
        """Time-optimal rest-to-rest control of flexible structures: derived, proved and solved."""

    for name in [name for name in COMMANDS if name in arguments[:1]] or COMMANDS:
        command = getattr(import_module(f"flexslew.commands.{name}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            # A statement may begin with a minus sign, and is no option then.
            app.command(name, context_settings={"ignore_unknown_options": name in ("check", "enclose")})(
                command
            )
    return app


def _complain(message: str, status: int) -> int:
    print("flexslew:", *message.split(), file=sys.stderr)
    return status


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    try:
        app = _application(arguments)
        return app(list(arguments) or ["--help"], prog_name="flexslew", standalone_mode=False) or 0
    except typer.TyperException as error:
        return _complain(error.format_message(), BAD_INPUT)
    except InputError as error:
        return _complain(str(error), BAD_INPUT)
    except SolverError as error:
        return _complain(str(error), UNDECIDED)
    except (KeyboardInterrupt, typer.Abort):
        return _complain("interrupted", INTERRUPTED)


def main() -> None:
    status = run(sys.argv[1:])
    gc.freeze()  # Spares the interpreter a last collection, a fifth of a short command's time.
    sys.exit(status)
