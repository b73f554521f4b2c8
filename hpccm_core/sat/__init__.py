"""Satisfiability: CaDiCaL within a budget, and the encodings that several problems share."""
