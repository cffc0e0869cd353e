from epiplan.cli.main import main

main()
