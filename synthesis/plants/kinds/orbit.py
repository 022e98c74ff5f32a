"""Rephasing beside a circular orbit, by the equations of Hill, Clohessy and Wiltshire."""

from dataclasses import dataclass

from synthesis.plants.plant import Plant, parameter
from synthesis.plants.reduction import Actuator, Reduction, Signal
from synthesis.plants.units import ACCELERATION, FREQUENCY, LENGTH


@dataclass(frozen=True, kw_only=True)
class Orbit(Plant):
    """A spacecraft that shifts along its circular orbit, with thrust along the track.

    >>> round(Orbit(mean_motion="15.5 rev/day", acceleration="0.1 mm/s^2", distance="10 km").mean_motion, 6)
    0.001127
    """

    mean_motion: float = parameter("The orbit's angular rate.", FREQUENCY)
    acceleration: float = parameter("The largest thrust, divided by the mass.", ACCELERATION)
    distance: float = parameter("The shift along the track, positive ahead.", LENGTH, signed=True)

    def _reduce(self) -> Reduction:
        a, n = self.acceleration, self.mean_motion
        return Reduction(
            actuator=Actuator("acceleration", "m/s^2", a),
            distance=self.distance,
            modes=((n, 0),),
            signals=(
                Signal("along_track_position", "position", "m", (-3 * a, 0, 4 * a, 0)),
                Signal("along_track_speed", "speed", "m/s", (0, -3 * a, 0, 4 * a)),
                Signal("radial_offset", "deflection", "m", (0, 2 * a / n, 0, -2 * a / n)),
            ),
            tuning=("mean_motion", 1),
            notes=("The first thrust points away from the target: a lower orbit is a faster one.",),
        )
