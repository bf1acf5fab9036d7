; The Windows installer. FOLDER holds what the archive holds. VERSION and OUTPUT are also given to makensis.

Unicode true
ManifestDPIAware true
RequestExecutionLevel admin
SetCompressor /SOLID lzma
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include x64.nsh

Name "Knockabout ${VERSION}"
OutFile "${OUTPUT}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName Knockabout
VIAddVersionKey FileDescription "Knockabout's installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT OR Apache-2.0"

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Knockabout"
!define PROGRAM "$PROGRAMFILES64\Knockabout"
!define MUI_WELCOMEPAGE_TEXT "This installs the VST3 and the CLAP for every user, with the command and the manual.$\n$\nClose your DAW first. Your own presets stay as they are."
!define MUI_FINISHPAGE_TEXT "Start your DAW, and let it scan for plugins.$\n$\nThe manual and the command are in ${PROGRAM}."

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse REASON
  MessageBox MB_ICONSTOP "${REASON}" /SD IDOK
  SetErrorLevel 2
  Abort "${REASON}"
!macroend

; Windows lets nobody write to a plugin that a host has loaded.
!macro CheckIdle FILE
  ${If} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $0 "${FILE}" a
    ${If} ${Errors}
      !insertmacro Refuse "Knockabout is in use. Close your DAW, and try again."
    ${EndIf}
    FileClose $0
  ${EndIf}
!macroend

!macro RemovePlugins COMMON
  !insertmacro CheckIdle "${COMMON}\VST3\Knockabout.vst3\Contents\x86_64-win\Knockabout.vst3"
  !insertmacro CheckIdle "${COMMON}\CLAP\Knockabout.clap"
  RMDir /r "${COMMON}\VST3\Knockabout.vst3"
  Delete "${COMMON}\CLAP\Knockabout.clap"
!macroend

; Presets are kept in each user's AppData, which is never touched.
!macro RemoveAll
  !insertmacro RemovePlugins "$COMMONFILES64"
  RMDir /r "${PROGRAM}\docs"
  RMDir /r "${PROGRAM}\library"
  Delete "${PROGRAM}\knockabout.exe"
  Delete "${PROGRAM}\README.md"
  Delete "${PROGRAM}\CHANGELOG.md"
  Delete "${PROGRAM}\LICENSE-*"
  Delete "${PROGRAM}\THIRD-PARTY.txt"
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
    !insertmacro Refuse "Knockabout needs 64-bit Windows."
  ${EndIf}
FunctionEnd

Section
  ; Hosts that look in the user's own folder would load a copy there in place of this one.
  !insertmacro RemovePlugins "$LOCALAPPDATA\Programs\Common"
  !insertmacro RemoveAll

  SetOutPath "$COMMONFILES64\VST3\Knockabout.vst3"
  File /r "${FOLDER}\Knockabout.vst3\*"
  SetOutPath "$COMMONFILES64\CLAP"
  File "${FOLDER}\Knockabout.clap"
  SetOutPath "${PROGRAM}"
  File /r /x Knockabout.vst3 /x Knockabout.clap "${FOLDER}\*"
  WriteUninstaller "${PROGRAM}\Uninstall.exe"

  SetRegView 64
  WriteRegStr HKLM "${ENTRY}" DisplayName Knockabout
  WriteRegStr HKLM "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKLM "${ENTRY}" Publisher Knockabout
  WriteRegStr HKLM "${ENTRY}" InstallLocation "${PROGRAM}"
  WriteRegStr HKLM "${ENTRY}" UninstallString '"${PROGRAM}\Uninstall.exe"'
  WriteRegStr HKLM "${ENTRY}" QuietUninstallString '"${PROGRAM}\Uninstall.exe" /S'
  WriteRegDWORD HKLM "${ENTRY}" NoModify 1
  WriteRegDWORD HKLM "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveAll
  Delete "${PROGRAM}\Uninstall.exe"
  RMDir "${PROGRAM}"
  SetRegView 64
  DeleteRegKey HKLM "${ENTRY}"
SectionEnd
