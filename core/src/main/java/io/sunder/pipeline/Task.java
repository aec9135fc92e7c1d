package io.sunder.pipeline;

import io.sunder.audio.Filters;
import io.sunder.method.FilterMethod;
import io.sunder.method.Settings;

/**
 * What is to be done to each block of a recording.
 *
 * @param images whether tracks are the sources as each microphone hears them, rather than dry
 * @param residual whether a last track holds what the images leave of the mixture
 */
public record Task(FilterMethod method, Settings settings, Filters filters, boolean images, boolean residual) {
    public static final String RESIDUAL = "residual";
}
