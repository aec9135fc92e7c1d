package io.sunder.pipeline;

import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Track;
import io.sunder.exact.BlindMethod;
import io.sunder.method.FilterMethod;
import io.sunder.method.Method;
import io.sunder.method.Settings;

/**
 * How to separate, whatever the recording.
 *
 * @param images whether known filters give the sources as each microphone hears them, rather than dry
 * @param residual whether a last track holds what the images leave of the mixture
 * @param mono whether each image is cut down to the microphone that hears its source best
 * @param dry whether sources that are learnt have the room taken out too
 */
public record Request(Method method, Settings settings, boolean images, boolean residual, boolean mono, boolean dry) {
    public Request(Method method, Settings settings, boolean images, boolean residual) {
        this(method, settings, images, residual, false, false);
    }

    public Request withSettings(Settings settings) {
        return new Request(method, settings, images, residual, mono, dry);
    }

    public Request withImages(boolean images) {
        return new Request(method, settings, images, residual, mono, dry);
    }

    public Request withResidual(boolean residual) {
        return new Request(method, settings, images, residual, mono, dry);
    }

    public Request withMono(boolean mono) {
        return new Request(method, settings, images, residual, mono, dry);
    }

    public Request withDry(boolean dry) {
        return new Request(method, settings, images, residual, mono, dry);
    }

    /** Tells whether known filters are to give images. */
    boolean needsImages() {
        return images || (mono && !dry);
    }

    /** Refuses a cue that does not go with this request. */
    public void check(Cue cue) {
        if (dry && images) {
            throw new InputException("Tracks cannot be both dry and images; ask for one of the two.");
        }
        if (cue.filters().isPresent() && !(method instanceof FilterMethod)) {
            throw new InputException(
                    "Method " + method.name() + " does not use filters; name another, or leave them out.");
        }
        if (cue.filters().isPresent() && settings.find(BlindMethod.SEED).isPresent()) {
            throw new InputException("Separating with filters does not use 'seed'; leave it out.");
        }
        if (cue.solos().isPresent() && method instanceof BlindMethod) {
            throw new InputException("Method " + method.name() + " does not use solo passages; name another, or give"
                    + " the number of sources instead.");
        }
        if (residual && !isBlind(cue) && cue.names().contains(Track.RESIDUAL.name())) {
            throw new InputException("A source is named 'residual', as the residual is; rename it.");
        }
    }

    private static boolean isBlind(Cue cue) {
        return cue.filters().isEmpty() && cue.solos().isEmpty();
    }

    /** Returns the model of a room whose filters are known. */
    public FilterModel model(Filters filters) {
        check(Cue.of(filters));
        return new FilterModel((FilterMethod) method, settings, filters, needsImages(), residual);
    }
}
