/** Whole corpora, on one machine or on a cluster. Start at {@link io.sunder.batch.Batch}. */
package io.sunder.batch;
