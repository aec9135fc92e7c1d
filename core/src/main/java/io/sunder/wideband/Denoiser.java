package io.sunder.wideband;

/** The prior's half of the wideband iteration. */
public interface Denoiser {
    /**
     * Overwrites one source's estimate and proposal. It may read every source's fit; other threads do the others meanwhile.
     *
     * @param worker picks the scratch space to use
     */
    void denoise(Iterate iterate, int source, Schedule schedule, int iteration, int worker);
}
