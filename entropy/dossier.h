// Forwards to source_record.h. This path is kept for source compatibility.
#ifndef READONCE_ENTROPY_DOSSIER_H_
#define READONCE_ENTROPY_DOSSIER_H_

#include "entropy/source_record.h"

#endif  // READONCE_ENTROPY_DOSSIER_H_
