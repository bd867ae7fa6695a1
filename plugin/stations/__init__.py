"""What the tools for stations and flight lines do when they run."""
