"""Where the nodes go before we route: by `dot`, or from given `positions`."""
