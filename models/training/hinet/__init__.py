"""The network of the MetaSeal paper's authors, which is HiNet's (Jing et al., 2021): its shape and its conversion."""
