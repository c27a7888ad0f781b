// Formats the line of JSON that --stats prints.
#ifndef READONCE_CLIENT_CLI_OUTPUT_STATS_JSON_H_
#define READONCE_CLIENT_CLI_OUTPUT_STATS_JSON_H_

#include <string>
#include <vector>

#include "readonce/v1/sampler.pb.h"

namespace readonce::cli {

// `headers` has one for each server, or none after a refusal.
std::string StatsJson(const v1::Stats& stats, double seconds,
                      const std::vector<v1::Header>& headers);

}  // namespace readonce::cli

#endif  // READONCE_CLIENT_CLI_OUTPUT_STATS_JSON_H_
