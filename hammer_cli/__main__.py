"""Run the command as `python -m hammer_cli`."""

from hammer_cli.cli.main import main

main()
