/* Only for the wheel, whose copy of OpenSSL nobody else uses. */
#include <openssl/crypto.h>

/* That copy would look for a configuration where it was built, or take the
 * system's, which can name modules that belong to another OpenSSL. */
__attribute__((constructor)) static void ignore_configuration(void) {
  OPENSSL_init_crypto(OPENSSL_INIT_NO_LOAD_CONFIG | OPENSSL_INIT_NO_ATEXIT,
                      NULL);
}
