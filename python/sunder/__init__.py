"""Separates voices and instruments recorded together in a room. Start at `separate`."""

from sunder._errors import InputError, SunderError
from sunder._separate import Separation, Turn, separate

__all__ = ["InputError", "Separation", "SunderError", "Turn", "separate"]
