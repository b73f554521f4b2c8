"""The properties of a graph, each with a reason and a witness."""
