"""Test fixtures for the captioner: a tiny trained ViT-GPT2, and a full-size one with random weights."""
