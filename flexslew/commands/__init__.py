"""One module a command. Each imports what it needs inside the function, to keep start-up quick."""
