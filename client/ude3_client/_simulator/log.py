from ude3_client._simulator.reading import last_lines

__all__ = ["last_lines"]
