"""The age-structured model of Cortés (2022), and the species tables of Pardo et al. (2016)."""
