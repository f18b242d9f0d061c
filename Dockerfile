FROM python:3.11-slim-bookworm

COPY . /source
RUN pip install --no-cache-dir "/source[postgres,s3]"

RUN useradd --create-home skerry && install -d -o skerry /data
USER skerry
WORKDIR /home/skerry
ENV SKERRY_DATA=/data PYTHONUNBUFFERED=1
# Compiled now, so that a container on the same kind of processor starts in seconds.
RUN python -c "from generator.warm_up import warm_up; warm_up()"

VOLUME /data
EXPOSE 8000
ENTRYPOINT ["skerry"]
CMD ["up", "--host", "0.0.0.0"]
