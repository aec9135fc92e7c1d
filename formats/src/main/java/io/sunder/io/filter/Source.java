package io.sunder.io.filter;

import io.sunder.audio.Audio;
import java.nio.file.Path;

/**
 * One source's responses as a file gave them.
 *
 * @param file where they came from
 * @param name the source's name
 * @param response a channel per microphone
 * @param lead the taps before time zero
 */
public record Source(Path file, String name, Audio response, int lead) {}
