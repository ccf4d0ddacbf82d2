"""How an epidemic evolves on a network, and the structure that it respects."""
