/** The values that pass between Sunder's parts: sound, filters and solos, with the listener and the exception. */
package io.sunder.audio;
