services:
  readonced:
    build:
      context: ../..
      dockerfile: deploy/container/Dockerfile
    image: readonce
    # Plain text on the Compose network, published on the host's loopback alone.
    command: ["--listen", "0.0.0.0:7411", "--insecure"]
    ports: ["127.0.0.1:7411:7411"]
    volumes: ["ledger:/var/lib/readonce"]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

volumes:
  ledger:
