package io.sunder.prior.learnt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkFileTest {
    private static final byte[] FILE = NetworkFile.encode(NetworkTest.random(Network.Task.DENOISING));

    private static void refuses(byte[] file, String cause) {
        assertThatThrownBy(() -> NetworkFile.decode(file, "own.prior", Network.Task.DENOISING))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("own.prior")
                .hasMessageMatching(".*(" + cause + ").*");
    }

    @Test
    void comesBackFromAFile(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("own.prior"), FILE);
        assertThat(NetworkFile.encode(NetworkFile.read(file.toString()))).isEqualTo(FILE);
        assertThatThrownBy(() -> NetworkFile.read(folder.toString())).hasMessageContaining("no such file can be read");
        assertThat(NetworkFile.encode(NetworkFile.builtIn()).length).isLessThan(2 << 20);
    }

    @Test
    void refusesEveryCutAndEveryChangedByte() {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            int at = trial < 40 ? trial : random.nextInt(FILE.length);
            byte[] changed = FILE.clone();
            changed[at] ^= (byte) (1 + random.nextInt(255));
            refuses(changed, "damaged|not a prior");
            refuses(Arrays.copyOf(FILE, at), "damaged|not a prior");
        }
    }

    @ParameterizedTest
    @CsvSource({"8,2,version 2", "12,8,damaged", "12,1000000,damaged", "16,0,damaged", "40,0x7fc00000,damaged"})
    void refusesWhatItCannotRunThoughTheChecksumHolds(int at, int value, String cause) {
        ByteBuffer bytes = ByteBuffer.wrap(FILE.clone()).putInt(at, value);
        CRC32 crc = new CRC32();
        crc.update(bytes.array(), 0, FILE.length - 4);
        refuses(bytes.putInt(FILE.length - 4, (int) crc.getValue()).array(), cause);
    }
}
