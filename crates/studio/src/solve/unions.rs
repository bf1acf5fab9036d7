//! Things that are joined into sets, each of which goes by its first member.

pub struct Unions(Vec<u32>);

impl Unions {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub fn first(&mut self, mut own: u32) -> u32 {
        while self.0[own as usize] != own {
            self.0[own as usize] = self.0[self.0[own as usize] as usize];
            own = self.0[own as usize];
        }
        own
    }

    pub fn join(&mut self, pair: [u32; 2]) {
        let [a, b] = pair.map(|own| self.first(own));
        self.0[a.max(b) as usize] = a.min(b);
    }

    /// For each of `count` things, the first of those that `links` join it to.
    pub fn groups(count: usize, links: impl Iterator<Item = [u32; 2]>) -> Vec<u32> {
        let mut unions = Self::new(count);
        links.for_each(|link| unions.join(link));
        (0..count as u32).map(|own| unions.first(own)).collect()
    }
}
