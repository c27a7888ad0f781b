// The former name of source_record.h.
#ifndef READONCE_ENTROPY_DOSSIER_H_
#define READONCE_ENTROPY_DOSSIER_H_

#include "entropy/source_record.h"

#endif  // READONCE_ENTROPY_DOSSIER_H_
