"""The programs that syncore needs on this machine."""
