"""Problems from the engineering literature and from seeded generators, in a tuning half and a held-out half."""
