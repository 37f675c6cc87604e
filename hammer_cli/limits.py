"""This module covers defaults, and the sizes past which input is refused before any work is
done.
"""

SCHEMA_VERSION = 1
"""Stock, trend and stage files, and run.json, share this version of their format."""

DEFAULT_DRAWS = 10_000
DEFAULT_TREND_DRAWS = 15_000
DEFAULT_STAGE_DRAWS = 18_000
DEFAULT_REPRODUCE_DRAWS = 100_000
DEFAULT_SEED = 2022

MAX_YAML_BYTES = 1_000_000
MAX_YAML_DEPTH = 50
MAX_YAML_NODES = 100_000
MAX_LIFESPAN = 1_000
MAX_DRAWS = 50_000_000
MAX_TABLE_ROWS = 1_000_000
MAX_TABLE_BYTES = 200_000_000
MAX_WORKBOOK_BYTES = 400_000_000
MAX_RECORD_BYTES = 500_000_000
MAX_TABLE_COLUMNS = 1_000
MAX_TREND_YEARS = 500
MAX_TREND_SERIES = 200
MAX_GENERATION_LENGTH = 300
MAX_STAGES = 100
# The trend and stage models keep a row of values for each draw: 2 GB of them at most.
MAX_KEPT_VALUES = 250_000_000


MAX_VARIANTS = 2000
