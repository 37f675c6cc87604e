"""Priors as text to paste into an assessment model."""

from hammer_cli.output.exports import production, ss3

# Each target's file ending and writer.
TARGETS = {
    "jabba": ("R", production.jabba),
    "spict": ("R", production.spict),
    "ss3": ("txt", ss3.control_lines),
}
