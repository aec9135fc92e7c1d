package io.sunder.room;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.dsp.Energy;
import java.util.List;
import java.util.stream.IntStream;

/** A listener's head, as the impulse responses of its ears to sound from many directions. */
public final class Head {
    private final List<Position> directions;
    private final List<Audio> responses;

    private Head(List<Position> directions, List<Audio> responses) {
        this.directions = directions;
        this.responses = responses;
    }

    /**
     * Gathers one response per direction, each with a channel per ear. A room resamples them to its own rate, takes the
     * nearest direction for each reflection, and removes the delay that all the responses share.
     *
     * @param azimuths degrees to the left of ahead, as in SOFA files
     * @param elevations degrees above the horizon
     * @throws InputException if the responses are none, silent or not finite, or disagree in rate, channels or length
     */
    public static Head of(double[] azimuths, double[] elevations, List<Audio> responses) {
        if (responses.isEmpty() || azimuths.length != responses.size() || elevations.length != responses.size()) {
            throw new InputException("The head has " + responses.size() + " responses for " + azimuths.length
                    + " azimuths and " + elevations.length + " elevations; give one of each per direction.");
        }
        Audio first = responses.get(0);
        double energy = 0;
        for (Audio response : responses) {
            if (response.sampleRate() != first.sampleRate()
                    || response.channelCount() != first.channelCount()
                    || response.length() != first.length()) {
                throw new InputException("The head has responses of " + first + " and of " + response
                        + "; bring them to one rate, number of ears and length.");
            }
            energy += Energy.of(response);
        }
        if (energy == 0 || !Double.isFinite(energy)) {
            throw new InputException("The head's responses are silent or not finite; export them again.");
        }
        List<Position> directions = IntStream.range(0, azimuths.length)
                .mapToObj(d -> Position.of(0, 0, 0).toward(azimuths[d], elevations[d], 1))
                .toList();
        return new Head(directions, List.copyOf(responses));
    }

    /** Returns the response measured nearest to a direction given in degrees, a channel per ear. */
    public Audio response(double azimuth, double elevation) {
        Position unit = Position.of(0, 0, 0).toward(azimuth, elevation, 1);
        return responses.get(nearest(unit.x(), unit.y(), unit.z()));
    }

    List<Audio> responses() {
        return responses;
    }

    /** Returns the index of the direction nearest to that of a vector. */
    int nearest(double x, double y, double z) {
        int best = 0;
        double closest = Double.NEGATIVE_INFINITY;
        for (int d = 0; d < directions.size(); d++) {
            Position unit = directions.get(d);
            double cosine = unit.x() * x + unit.y() * y + unit.z() * z;
            if (cosine > closest) {
                closest = cosine;
                best = d;
            }
        }
        return best;
    }
}
