# Write lines of "name secret [admin]" to a file `tokens` beside this one, readable by user 10001. Then:
#     docker compose -f deploy/compose.yaml up --detach
services:
  worldwell:
    build: ..
    restart: unless-stopped
    ports:
      - 127.0.0.1:8080:8080
    environment:
      WORLDWELL_TOKENS: /run/secrets/tokens
      WORLDWELL_CACHE_SIZE: 10G
    secrets: [tokens]
    volumes:
      - worlds:/data
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    ulimits:
      nofile: 16384

secrets:
  tokens:
    file: tokens

volumes:
  worlds:
