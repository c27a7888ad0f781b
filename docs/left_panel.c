/* Draws the left panel of Wilson's figure, a Strauss process, as SVG. */
#include <readonce.h>
#include <stdio.h>
#include <string.h>

int main(void) {
  const char* request =
      "model { strauss { beta: 2 gamma: 0.5 radius: 1 window: [20, 20] } }";
  readonce_error* error = NULL;
  readonce_stream* stream = NULL;
  const readonce_batch* points = NULL;

  readonce_sampler* sampler = readonce_open(NULL, 0, READONCE_TEXT, &error);
  if (sampler) {
    stream = readonce_sample(sampler, request, strlen(request), READONCE_TEXT,
                             &error);
  }
  if (stream) points = readonce_next(stream, 1, &error);
  if (points) {
    puts("<svg xmlns='http://www.w3.org/2000/svg' viewBox='-1 -1 22 22'>");
    for (size_t i = 0; i < points->offsets[1]; ++i) {
      printf("<circle cx='%f' cy='%f' r='0.5' opacity='0.4'/>\n", points->x[i],
             20 - points->y[i]);
    }
    puts("</svg>");
  } else {
    fprintf(stderr, "%s\n", readonce_error_message(error));
  }
  const int failed = error != NULL;
  readonce_error_free(error);
  readonce_stream_close(stream);
  readonce_close(sampler);
  return failed;
}
