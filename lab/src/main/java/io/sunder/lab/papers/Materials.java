package io.sunder.lab.papers;

import io.sunder.exec.Workers;
import io.sunder.room.Head;
import org.jspecify.annotations.Nullable;

/**
 * What an experiment runs with.
 *
 * @param clips of the kind that the experiment needs
 * @param mixtures how many to average over in each condition
 * @param seconds the longest that a source may last
 */
record Materials(Clips clips, @Nullable Head head, int mixtures, double seconds, Workers workers) {}
