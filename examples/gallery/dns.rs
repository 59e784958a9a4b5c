//! A DNS message (RFC 1035), whose names may end in a pointer to an earlier name.

use std::net::Ipv6Addr;

use binform::{BinRead, BinWrite};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(big)]
pub struct Message {
    pub id: u16,
    pub flags: Flags,
    #[auto]
    pub question_count: u16,
    #[auto]
    pub answer_count: u16,
    #[auto]
    pub authority_count: u16,
    #[auto]
    pub additional_count: u16,
    #[count(question_count)]
    pub questions: Vec<Question>,
    #[count(answer_count)]
    pub answers: Vec<Record>,
    #[count(authority_count)]
    pub authorities: Vec<Record>,
    #[count(additional_count)]
    pub additionals: Vec<Record>,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
pub struct Flags {
    #[bits(1)]
    pub response: bool,
    #[bits(4)]
    pub opcode: u8,
    #[bits(1)]
    pub authoritative: bool,
    #[bits(1)]
    pub truncated: bool,
    #[bits(1)]
    pub recursion_desired: bool,
    #[bits(1)]
    pub recursion_available: bool,
    #[bits(1)]
    pub reserved: bool,
    #[bits(1)]
    pub authentic: bool,
    #[bits(1)]
    pub checking_disabled: bool,
    #[bits(4)]
    pub response_code: u8,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Question {
    pub name: Name,
    pub kind: u16,
    pub class: u16,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Record {
    pub name: Name,
    #[auto]
    pub kind: u16,
    pub class: u16,
    pub time_to_live: u32,
    #[auto]
    pub len: u16,
    /// An update leaves it out to mean every record of the kind.
    #[when(len != 0)]
    #[size(len)]
    #[tag_from(kind)]
    pub data: Option<Data>,
}

/// Every kind whose names may be compressed is declared (RFC 3597, section 4), so that no pointer
/// hides in plain bytes.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u16)]
pub enum Data {
    /// NS, MD, MF, CNAME, MB, MG, MR, PTR and DNAME.
    #[tag(2..=5 | 7..=9 | 12 | 39)]
    Name { kind: u16, name: Name },
    #[tag(6)]
    Authority { server: Name, mailbox: Name, serial: u32, timers: [u32; 4] },
    /// MINFO and RP.
    #[tag(14 | 17)]
    Contact { kind: u16, mailbox: Name, other: Name },
    /// MX, AFSDB, RT and KX.
    #[tag(15 | 18 | 21 | 36)]
    Host { kind: u16, preference: u16, name: Name },
    #[tag(16)]
    Text(
        #[rest]
        #[each(len_prefix(u8))]
        Vec<Vec<u8>>,
    ),
    #[tag(24)]
    Signature {
        header: [u8; 18],
        signer: Name,
        #[rest]
        signature: Vec<u8>,
    },
    #[tag(26)]
    Mapping { preference: u16, rfc822: Name, x400: Name },
    #[tag(28)]
    Ipv6(Ipv6Addr),
    #[tag(30)]
    Next {
        name: Name,
        #[rest]
        kinds: Vec<u8>,
    },
    #[tag(33)]
    Service { priority: u16, weight: u16, port: u16, target: Name },
    #[tag(35)]
    Rewrite {
        order: u16,
        preference: u16,
        /// Flags, services and a regular expression.
        #[each(len_prefix(u8))]
        rule: [Vec<u8>; 3],
        replacement: Name,
    },
    #[other]
    Other(u16, #[rest] Vec<u8>),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[check(expanded_len(&parts) <= 255, "a name takes at most 255 bytes")]
pub struct Name {
    #[until(|part| !matches!(part, Part::Label { .. }))]
    pub parts: Vec<Part>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[untagged]
pub enum Part {
    #[magic(0_u8)]
    Root,
    Label {
        #[auto]
        #[check((1..=63).contains(&len), "a label takes 1 to 63 bytes")]
        len: u8,
        #[size(len)]
        text: Vec<u8>,
    },
    Pointer {
        #[bits(2)]
        #[auto(mark = 0b11)]
        mark: u8,
        #[bits(14)]
        #[auto]
        offset: u16,
        #[at(offset, back)]
        rest: Name,
    },
}

fn expanded_len(parts: &[Part]) -> usize {
    let len = |part: &Part| match part {
        Part::Root => 1,
        Part::Label { text, .. } => 1 + text.len(),
        Part::Pointer { rest, .. } => expanded_len(&rest.parts),
    };
    parts.iter().map(len).sum()
}

/// Puts `text` as a label before the first question's name. Names that pointed there stay as they
/// were.
pub fn edit(message: &mut Message, text: &str) -> Result<(), &'static str> {
    let question = message.questions.first_mut().ok_or("the message has no question")?;
    question.name.parts.insert(0, Part::Label { len: 0, text: text.into() });
    Ok(())
}
