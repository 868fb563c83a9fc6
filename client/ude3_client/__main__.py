from ude3_client._commands import main

if __name__ == "__main__":
    main()
