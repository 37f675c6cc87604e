"""Maximum sustainable yield, from the life table at equilibrium."""

HEADING = "Maximum sustainable yield"
