from ude3.app.cli import main

if __name__ == "__main__":
    main()
