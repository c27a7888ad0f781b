// Declares the function that makes each output format's Writer. Each is defined
// in a file of this folder, and formats.cc chooses among them.
#ifndef READONCE_CLIENT_CLI_OUTPUT_WRITERS_H_
#define READONCE_CLIENT_CLI_OUTPUT_WRITERS_H_

#include "client/cli/output/formats.h"

namespace readonce::cli {

NewWriter NewCsvWriter;
NewWriter NewGeoJsonWriter;
NewWriter NewGeoPackageWriter;
NewWriter NewJsonWriter;
NewWriter NewJsonlWriter;
NewWriter NewNpyWriter;
NewWriter NewNullWriter;
NewWriter NewPdfWriter;
NewWriter NewPngWriter;
NewWriter NewSvgWriter;
NewWriter NewTerminalWriter;

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_WRITERS_H_
