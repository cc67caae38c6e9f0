import sys

from rectreport.cli import main

sys.exit(main())
