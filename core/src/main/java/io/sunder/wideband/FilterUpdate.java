package io.sunder.wideband;

/** Moves the data step's filters towards explaining what the denoiser rejected. */
public interface FilterUpdate {
    FilterUpdate NONE = (iterate, schedule, iteration) -> {};

    /** Follows the data step of the same iteration, and may repeat it with the new filters. */
    void update(Iterate iterate, Schedule schedule, int iteration);
}
