// Draws a sample in a terminal, with characters.
#ifndef READONCE_CLIENT_CLI_PICTURES_TERMINAL_H_
#define READONCE_CLIENT_CLI_PICTURES_TERMINAL_H_

#include <string>

#include "client/cli/pictures/subject.h"

namespace readonce::cli {

// Returns the picture as text that fits a terminal of that many columns and
// rows.
std::string DrawInTerminal(const Subject& subject, const v1::Sample& sample,
                           int columns, int rows);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_PICTURES_TERMINAL_H_
