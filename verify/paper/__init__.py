"""The paper's statements, one module for each topic, with the errata beside them."""
