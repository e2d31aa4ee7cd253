FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
# Installing also bundles the browser client, with a Node that pip fetches for the build alone.
RUN python -m venv /opt/worldkeep \
    && /opt/worldkeep/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --system --uid 10001 worldkeep && install --directory --owner worldkeep /data
COPY --from=build /opt/worldkeep /opt/worldkeep
ENV PATH=/opt/worldkeep/bin:$PATH WORLDKEEP_HOST=0.0.0.0 WORLDKEEP_DATA=/data
USER worldkeep
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/ready', timeout=8)"]
ENTRYPOINT ["worldkeep"]
CMD ["serve"]
