"""The science of PotField: arrays in, arrays out, with numpy and scipy only."""

from .edges import *
from .errors import InputError
from .field import Field
