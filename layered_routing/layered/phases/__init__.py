"""The phases of the layered router, one a module. `driver` lists them in their order."""
