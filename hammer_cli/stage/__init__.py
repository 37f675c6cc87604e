"""The two-sex stage model of Gómez García et al., for any such life cycle."""
