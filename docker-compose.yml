# PostgreSQL, the server, and workers that design the demo's welded beam. First add the secrets that .env lacks:
#   for name in POSTGRES_PASSWORD UDE3_TOKEN UDE3_WORKER_TOKEN; do
#     grep -Eqs "^(export )?$name *=" .env || (umask 077; printf '\n%s=%s\n' "$name" "$(openssl rand -hex 24)" >> .env)
#   done
services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: ude3
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that sets up a new volume listens on its socket only.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "ude3"]
      interval: 3s
      retries: 20

  server:
    build: .
    restart: unless-stopped
    environment:
      UDE3_DATABASE_URL: postgresql://ude3@postgres/ude3
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      UDE3_TOKEN: ${UDE3_TOKEN:?set it in .env}
      UDE3_WORKER_TOKEN: ${UDE3_WORKER_TOKEN:?set it in .env}
    ports:
      - "127.0.0.1:8000:8000"
    depends_on:
      postgres:
        condition: service_healthy

  demo-session:
    build: .
    command:
      - python
      - -c
      - |
        from ude3.app.welded_beam import PROBLEM
        from ude3_client import Client
        Client().create_session(PROBLEM, name="welded-beam", budget=400)
    environment:
      UDE3_URL: http://server:8000
      UDE3_TOKEN: ${UDE3_TOKEN:?set it in .env}
    healthcheck:
      disable: true
    depends_on:
      server:
        condition: service_healthy

  demo-worker:
    build: .
    init: true
    command:
      - python
      - -c
      - |
        from ude3.app.welded_beam import simulate
        from ude3_client import Client
        Client().session("welded-beam").optimize(simulate, workers=2)
    environment:
      UDE3_URL: http://server:8000
      UDE3_WORKER_TOKEN: ${UDE3_WORKER_TOKEN:?set it in .env}
    healthcheck:
      disable: true
    deploy:
      replicas: 2
    depends_on:
      demo-session:
        condition: service_completed_successfully

volumes:
  postgres:
