/** Separation with filters, with solos, or blind. Start at {@link io.sunder.separate.Separators}. */
package io.sunder.separate;
