/** Mends what gear does to a recording before anything is learnt from it: separate clocks, and odd channels. */
package io.sunder.repair;
