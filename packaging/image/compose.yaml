# glyphd in a container. Load the image with "docker load -i glyphd-VERSION-image-MACHINE.tar".
# Put a glyphd.conf beside this file, with Bind=0.0.0.0 in [server]; "--detect" prints the rest:
#     docker compose run --rm glyphd --detect /dev/i2c-1
services:
  glyphd:
    image: glyphd:latest
    restart: unless-stopped
    devices:
      - /dev/i2c-1
    # The number of the device's group, from: stat -c %g /dev/i2c-1
    group_add:
      - "${DEVICE_GROUP:?set DEVICE_GROUP to the number of the device's group}"
    volumes:
      - ./glyphd.conf:/etc/glyphd.conf:ro
      - /etc/localtime:/etc/localtime:ro
      - state:/var/lib/glyphd
    # The protocol has no password, so only this machine may connect.
    ports:
      - 127.0.0.1:13666:13666
    read_only: true
    cap_drop:
      - ALL

volumes:
  state:
