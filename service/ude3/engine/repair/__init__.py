"""How a design is moved into the region that the known constraints allow. `engine.region` is the way in."""
