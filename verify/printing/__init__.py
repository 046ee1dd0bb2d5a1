"""Formulas and premises as a person reads them. No verdict depends on this folder."""
