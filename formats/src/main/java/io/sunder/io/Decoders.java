package io.sunder.io;

import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import io.sunder.io.pcm.Decoder;
import io.sunder.io.pcm.ForeignCodec;
import io.sunder.io.pcm.WavParser;
import java.nio.file.Path;

/** Picks a file's decoder from its content. */
final class Decoders {
    private Decoders() {}

    static Decoder open(Path path, Listener listener) {
        InputFile file = InputFile.open(path);
        try {
            if (!WavParser.recognises(file.text(0, 12))) {
                throw file.fault("is not a WAV file; convert it to one.");
            }
            return WavParser.open(file, listener);
        } catch (ForeignCodec e) {
            file.close();
            throw file.fault("is " + e.getMessage() + "; convert it to plain WAV.");
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }
}
