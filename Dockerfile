FROM python:3.12-slim AS build
COPY pyproject.toml README.md LICENSE /source/
COPY client /source/client
COPY service /source/service
COPY migrations /source/migrations
RUN python -m venv /opt/ude3 && /opt/ude3/bin/pip install --no-cache-dir /source

FROM python:3.12-slim
COPY --from=build /opt/ude3 /opt/ude3
RUN useradd --uid 10001 --create-home ude3 && install --directory --owner ude3 /data
# The server refuses this host without UDE3_TOKEN, which is given when the container starts.
ENV PATH=/opt/ude3/bin:$PATH UDE3_HOST=0.0.0.0 UDE3_DATABASE_URL=/data/ude3.db UDE3_OUTBOX=/data/outbox
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=8s --start-period=30s \
    CMD ["python", "-c", "import httpx, os; httpx.get('http://127.0.0.1:%s/health' % os.getenv('UDE3_PORT', 8000), trust_env=False).raise_for_status()"]
CMD ["ude3", "serve"]
