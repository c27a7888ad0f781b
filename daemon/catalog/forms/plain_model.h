// Users' tables and graphs come in many forms, and a model takes one of each.
// The rules that lead there are in this folder, for every front end.
#ifndef READONCE_DAEMON_CATALOG_FORMS_PLAIN_MODEL_H_
#define READONCE_DAEMON_CATALOG_FORMS_PLAIN_MODEL_H_

#include "absl/status/status.h"
#include "daemon/catalog/forms/remarks.h"
#include "readonce/v1/models.pb.h"

namespace readonce::catalog {

// False if MakePlain() would surely change nothing.
bool HasTablesOrGraph(const v1::Model& model);

// `model` has passed CheckParameters(). A second call changes nothing, and has
// nothing new to say.
absl::Status MakePlain(v1::Model& model, Remarks& remarks);

}  // namespace readonce::catalog

#endif  // READONCE_DAEMON_CATALOG_FORMS_PLAIN_MODEL_H_
