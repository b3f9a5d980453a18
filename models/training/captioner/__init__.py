"""For the captioner: SmolVLM's export and reference captions, and the models of the tests."""
