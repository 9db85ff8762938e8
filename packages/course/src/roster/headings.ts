/** The column headings in the roster files that registrars and course sites export. */
import type { RosterField } from "#protocol";

/** Returns the heading in lower case and without accents, spaces or punctuation, for comparing. */
export function headingKey(heading: string): string {
  return heading
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/**
 * Moodle's headings, with one row for each language: given name, family name, email, id, login,
 * full name. A slash separates the wordings of different versions and regions.
 */
const MOODLE = [
  "Nom | Cognoms | Adreça electrònica | Número ID | Nom d'usuari | Nom complet",
  "名 | 姓 | 电子邮件地址 / Email地址 | 学号 | 用户名 | 全名 / 姓名",
  "Voornaam | Achternaam | E-mailadres | Nummer (ID) / ID-nummer | Gebruikersnaam | Volledige naam",
  "Prénom | Nom de famille | Adresse de courriel / Courriel | Numéro d’identification | Nom d’utilisateur | Nom complet",
  "Vorname | Nachname | E-Mail-Adresse | Matrikelnummer / ID-Nummer | Anmeldename / Benutzername | Vollständiger Name",
  "Nome | Cognome | Indirizzo email | Codice identificativo / Matricola | Username | Nome completo",
  "名 | 姓 | メールアドレス | IDナンバ / IDナンバー | ユーザ名 | フルネーム",
  "이름 | 성 | 이메일 주소 | id 번호 | 사용자 아이디 | 전체 이름",
  "Imię | Nazwisko | E-mail / Adres e-mail | Numer ID | Nazwa użytkownika | Imię i nazwisko",
  "Nome | Apelido / Sobrenome | E-mail / Endereço de e-mail | Número de identificação (ID) / Número de identificação | Nome de utilizador / Identificação de usuário | Nome completo",
  "Имя | Фамилия | Адрес электронной почты | Индивидуальный номер | Логин | Полное имя",
  "Nombre | Apellido(s) | Dirección de correo / Correo electrónico | Número de ID | Nombre de usuario | Nombre completo",
  "Förnamn | Efternamn | E-postadress | ID nummer | Användarnamn | Fullständigt namn",
  "Adı / Ad | Soyadı / Soyad | E-posta adresi | ID numarası | Kullanıcı adı | Tam adı",
  "Ім'я | Прізвище | Електронна пошта | Індивідуальний номер | Ім’я входу | Повне ім'я",
].map((language) => language.split("|").map((wordings) => wordings.split("/").map(headingKey)));

const keysOf = (headings: string): string[] => headings.split(",").map(headingKey);

/** The position of each field in a row of `MOODLE`. */
const MOODLE_FIELDS = { givenName: 0, familyName: 1, email: 2, studentId: 3, login: 4, name: 5 };
const moodleHeadingsOf = (field: keyof typeof MOODLE_FIELDS): string[] =>
  MOODLE.flatMap((language) => language[MOODLE_FIELDS[field]] ?? []);

/** Moodle's column that says "Yes" for a student whose enrolment is suspended. */
export const SUSPENDED_HEADINGS = keysOf(
  "Suspended, Gesperrt, Geschorst, Sospeso, Suspendido, Suspendu, Suspenso",
);

/** The headings of each field. If a file has several of them, the one listed first here is used. */
export const HEADINGS: Record<RosterField, string[]> = {
  login: [
    ...keysOf("Login, SIS Login ID, Username, Login ID, NetID"),
    ...moodleHeadingsOf("login"),
  ],
  email: [...keysOf("Email, Email address, Student email, Mail"), ...moodleHeadingsOf("email")],
  studentId: [
    ...keysOf("Student SIS ID, Student ID, SIS User ID, SID, PID, ID number, Student number"),
    ...keysOf("OrgDefinedId, ID, Emplid, Banner ID, University ID, Perm #"),
    ...moodleHeadingsOf("studentId"),
  ],
  // "Nom" is the family name in French and the given name in Catalan, so it is listed under `name`.
  // `nameOf` in entry.ts decides which it is, from the other name column that the file has.
  name: [...keysOf("Name, Full name, Student, Student name, Nom"), ...moodleHeadingsOf("name")],
  givenName: [
    ...keysOf("First name, Given name, First, Student first name, Student first middle"),
    ...moodleHeadingsOf("givenName").filter((key) => key !== "nom"),
  ],
  familyName: [
    ...keysOf("Last name, Surname, Family name, Last, Student last name, Student last"),
    ...moodleHeadingsOf("familyName"),
  ],
  section: keysOf("Section, Section name, Sec ID, Sections"),
  role: keysOf("Role, Rol, Rolle, Ruolo"),
  status: [...SUSPENDED_HEADINGS, ...keysOf("Availability, Status, Statut, Estado, Stato")],
};

/**
 * The known export formats (layouts), each with the headings that identify it. The first layout
 * whose headings all appear in the file is chosen.
 */
const LAYOUTS = [
  ["Canvas", "ID, SIS Login ID"],
  ["Canvas class roster", "Student ID, Student SIS ID"],
  ["Brightspace", "OrgDefinedId"],
  ["Brightspace", "End-of-Line Indicator"],
  ["Registrar", "Sec ID, PID"],
  ["Gradescope", "SID, Email"],
  ["Moodle", "ID number, Email address"],
  ["Blackboard", "Last name, First name, Username"],
] as const;

export type Layout = (typeof LAYOUTS)[number][0] | "Address list" | "Plain";

export function layoutOf(headings: readonly string[]): Layout {
  const keys = new Set(headings.map(headingKey));
  const has = (key: string): boolean => keys.has(key);
  const known = LAYOUTS.find(([, requiredHeadings]) => keysOf(requiredHeadings).every(has));
  const isMoodle = MOODLE.some((language) => language.slice(0, 3).every((one) => one.some(has)));
  return known?.[0] ?? (isMoodle ? "Moodle" : "Plain");
}
