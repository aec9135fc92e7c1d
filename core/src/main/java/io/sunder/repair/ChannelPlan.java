package io.sunder.repair;

import java.util.List;

/**
 * What is done to the channels of a recording.
 *
 * @param used the channels that are separated, in order
 * @param copies [channel][channel]: for each that is not used, the weights of the used ones that make it; else zeros
 * @param rumble whether what lies below hearing is taken out
 */
@SuppressWarnings("ArrayRecordComponent")
record ChannelPlan(List<Used> used, double[][] copies, boolean rumble) {
    /**
     * One channel, which is multiplied by {@code gain} and starts after a {@code pause} in samples, to meet the latest.
     *
     * @param fraction the part of a sample by which it is then still later than known filters say
     */
    record Used(int channel, float gain, int pause, double fraction) {}

    boolean changesNothing() {
        return !rumble
                && used.size() == copies.length
                && used.stream().allMatch(one -> one.gain == 1 && one.pause == 0 && one.fraction == 0);
    }

    int longestPause() {
        return used.stream().mapToInt(Used::pause).max().orElse(0);
    }

    /** Returns the pause of most channels, or of the first where they are evenly split. */
    int usualPause() {
        return (int) Math.round(
                ChannelSurvey.usual(used.stream().mapToDouble(Used::pause).toArray()));
    }
}
