#!/usr/bin/env python
from licensing.cli import main

if __name__ == "__main__":
    main()
