"""Priors as text to paste into an assessment model."""

from hammer_cli.output.exports import production, ss3

# Each target's file ending, its writer, and the quantities that it takes.
TARGETS = {
    "jabba": ("R", production.jabba, ("rmax", "shape")),
    "spict": ("R", production.spict, ("rmax", "shape")),
    "ss3": ("txt", ss3.control_lines, ("m", "steepness")),
}
