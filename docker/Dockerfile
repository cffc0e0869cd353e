# Build from the project's root: docker build -f docker/Dockerfile -t epiplan:0.2.0 .
FROM python:3.11-slim AS build
# --build-arg EXTRAS=gurobi adds Gurobi.
ARG EXTRAS=""
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY shared shared
COPY services services
RUN python -m venv /opt/epiplan \
    && /opt/epiplan/bin/pip install --no-cache-dir --constraint constraints.txt ".${EXTRAS:+[$EXTRAS]}"

FROM python:3.11-slim
COPY --from=build /opt/epiplan /opt/epiplan
RUN useradd --uid 10001 --create-home epiplan \
    && install -d -o epiplan -g epiplan /data
ENV PATH=/opt/epiplan/bin:$PATH
USER 10001
WORKDIR /home/epiplan
ENTRYPOINT ["epiplan"]
CMD ["--help"]
