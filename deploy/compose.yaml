# Two nodes on PostgreSQL and Redis, behind nginx. docs/operating/deployment.md says how to start it.
name: worldkeep

x-node: &node
  build: ..
  restart: unless-stopped
  environment:
    WORLDKEEP_DATABASE: postgresql://worldkeep@postgres/worldkeep
    PGPASSWORD: ${POSTGRES_PASSWORD:?Choose a password for PostgreSQL}
    WORLDKEEP_REDIS: redis://redis
    WORLDKEEP_PUBLIC_URL: ${PUBLIC_URL:?Give the URL that users will open, such as https://example.org}
    WORLDKEEP_TRUSTED_PROXY: 172.29.87.10
    WORLDKEEP_METRICS_TOKEN: ${METRICS_TOKEN:-}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_started }

services:
  # nginx looks names up only at start, so the nodes keep their addresses.
  node1:
    <<: *node
    networks: { default: { ipv4_address: 172.29.87.11 } }

  node2:
    <<: *node
    networks: { default: { ipv4_address: 172.29.87.12 } }

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: worldkeep
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=worldkeep]
      interval: 2s
      retries: 30

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]

  nginx:
    image: nginx:stable
    restart: unless-stopped
    ports: ["443:443"]
    networks: { default: { ipv4_address: 172.29.87.10 } }
    volumes:
      - ./nginx/worldkeep.conf:/etc/nginx/conf.d/default.conf:ro
      - ./tls:/etc/worldkeep/tls:ro
    configs:
      - { source: nodes, target: /etc/nginx/conf.d/nodes.conf }

configs:
  nodes:
    content: |
      upstream worldkeep {
          least_conn;
          server 172.29.87.11:8000 fail_timeout=2s;
          server 172.29.87.12:8000 fail_timeout=2s;
          keepalive 64;
      }

networks:
  default:
    ipam:
      config: [{ subnet: 172.29.87.0/24, ip_range: 172.29.87.128/25 }]

volumes:
  postgres:
