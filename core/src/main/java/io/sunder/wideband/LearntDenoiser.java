package io.sunder.wideband;

import io.sunder.dsp.GaborFrame;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.DenoiserActivations;
import io.sunder.prior.learnt.Evidence;
import io.sunder.prior.learnt.Memory;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.NetworkPass;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Network} as the denoiser. It was trained through whole runs of the iteration, so it does the splitting's
 * bookkeeping too. It starts afresh at iteration 0, from where a garrote left the sources.
 */
public final class LearntDenoiser {
    private final Network network;
    private final GaborFrame frame;
    private final @Nullable Memory[] memories;
    private final @Nullable Space[] spaces;

    private record Space(NetworkPass pass, DenoiserActivations activations, Evidence evidence) {}

    public LearntDenoiser(Network network, GaborFrame frame, int sources, int workers) {
        this.network = network;
        this.frame = frame;
        memories = new Memory[sources];
        spaces = new Space[workers];
    }

    /** Returns the denoiser for one mixture; this object's memory serves one after another. */
    public Denoiser with(DataStep dataStep) {
        return (iterate, source, schedule, iteration, worker) -> {
            Space space = space(worker);
            Memory memory = memory(source);
            if (iteration == 0) {
                memory.clear();
            }
            float[] fitted = iterate.fitted()[source], proposed = iterate.proposed()[source];
            float[] estimate = iterate.estimates()[source];
            dataStep.describe(source, frame, space.evidence());
            turnIntoInputs(iterate, source);
            space.pass().begin(space.activations(), space.evidence(), iteration, schedule.iterations());
            space.pass().analyse(space.activations(), memory, fitted, proposed, estimate);
            space.pass().synthesise(space.activations(), memory, estimate, proposed);
            if (iteration + 1 == schedule.iterations()) {
                Rows.copy(proposed, estimate);
            }
        };
    }

    /** Puts the data step's correction in place of a source's proposal, and the other sources in place of its estimate. */
    public static void turnIntoInputs(Iterate iterate, int source) {
        int length = iterate.lanes().length();
        Rows.combine(
                iterate.proposed()[source], -1, iterate.proposed()[source], 1, iterate.fitted()[source], 0, length);
        Rows.clear(iterate.estimates()[source]);
        for (int other = 0; other < iterate.sourceCount(); other++) {
            if (other != source) {
                Rows.combine(
                        iterate.estimates()[source],
                        1,
                        iterate.estimates()[source],
                        1,
                        iterate.fitted()[other],
                        0,
                        length);
            }
        }
    }

    private Space space(int worker) {
        Space space = spaces[worker];
        if (space == null) {
            space = new Space(
                    new NetworkPass(network, frame),
                    new DenoiserActivations(network, frame, false),
                    Evidence.of(frame));
            spaces[worker] = space;
        }
        return space;
    }

    private Memory memory(int source) {
        Memory memory = memories[source];
        if (memory == null) {
            memory = Memory.of(network, frame.steps());
            memories[source] = memory;
        }
        return memory;
    }
}
