//! Making sense of a `fmt ` chunk whose numbers disagree.

use super::Format;

impl Format {
    /// The bytes in one sample of each channel, unless the audio is compressed.
    ///
    /// That is `block_align`, but for files that give it in bits, or whose other numbers agree
    /// against it.
    pub fn frame_len(&self) -> Option<u64> {
        self.plain_encoding()?;
        let [stated, channels, bits] =
            [self.block_align, self.channels, self.bits_per_sample.unwrap_or(0)].map(u64::from);
        let packed = channels * bits.div_ceil(8);
        let rate_agrees = packed * u64::from(self.sample_rate) == u64::from(self.bytes_per_second);
        let is_wrong = packed > 0 && (rate_agrees || stated == packed * 8);
        Some(if is_wrong { packed } else { stated }).filter(|&len| len > 0)
    }
}
