package io.sunder.io.filter;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import java.util.List;

/**
 * The mixture that filters are read for.
 *
 * @param sampleRate its rate, or 0 if there is no mixture
 * @param channels for each of its channels, which of the stored ones it is
 * @param storedChannels how many channels its files have, chosen or not
 */
public record Target(int sampleRate, List<Integer> channels, int storedChannels) {
    public static final Target NONE = new Target(0, List.of(), 0);

    boolean isKnown() {
        return sampleRate > 0;
    }

    boolean accepts(int microphones) {
        return microphones == storedChannels || microphones == channels.size();
    }

    /** Returns a source's responses at the mixture's channels. */
    Audio heard(Source source) {
        Audio response = source.response();
        if (isKnown() && !accepts(response.channelCount())) {
            throw new InputException(source.file() + " has " + response.channelCount()
                    + (response.channelCount() == 1 ? " channel" : " channels") + " but the mixture has "
                    + channels.size() + "; give each source's filter a channel per microphone.");
        }
        if (response.channelCount() != storedChannels) {
            return response;
        }
        float[][] chosen = new float[channels.size()][];
        for (int m = 0; m < chosen.length; m++) {
            chosen[m] = response.channel(channels.get(m));
        }
        return Audio.of(response.sampleRate(), chosen);
    }
}
