"""The paper's claims, a module to a topic, with the functions that they speak of."""
